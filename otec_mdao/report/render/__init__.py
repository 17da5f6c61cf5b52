"""Each medium, which only renders what the sections yield."""
