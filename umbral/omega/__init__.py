"""Linear inequalities, by the five guidelines of Corteel, Lee and Savage."""
