"""The model: what a Stacc program means, written to be obvious rather than fast."""
