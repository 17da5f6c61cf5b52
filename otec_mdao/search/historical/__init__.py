"""The methods of Sheppard (1975) and Benton (1977)."""
