"""The project file, and how any file is read and written safely."""
