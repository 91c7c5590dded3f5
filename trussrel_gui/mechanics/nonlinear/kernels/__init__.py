"""The compiled solver. Its functions are plain Python too, which is how they are debugged and bounds-checked."""
