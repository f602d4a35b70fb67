"""The public questions, for families with arithmetic. The planner for posets never sees them."""
