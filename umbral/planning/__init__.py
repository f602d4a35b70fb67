"""Choose a method, check its answer, and describe the choice. No method is known here."""
