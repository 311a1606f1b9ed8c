"""The thing itself: the elements in their own world, with the packing on top."""
