"""The course in its three forms: for the app's page, as one file, and as printed slides."""
