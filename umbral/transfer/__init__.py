"""Ekhad and Zeilberger's method: the steps, the matrix, the recurrence and its circuit."""
