"""A file for each format or family of formats, with its recognizer, reader and writer."""
