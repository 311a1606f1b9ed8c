"""The pictures that the storyboards share."""
