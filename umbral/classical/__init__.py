"""The methods of Knuth, Sagan, Steiner, and Corteel, Lee and Savage."""
