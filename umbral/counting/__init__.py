"""The public questions. `tables` lists the methods that can answer each."""
