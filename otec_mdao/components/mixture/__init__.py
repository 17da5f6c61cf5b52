"""The parts of the ammonia-water cycles."""
