"""The sea, and the pipes and pumps that bring it to the plant."""
