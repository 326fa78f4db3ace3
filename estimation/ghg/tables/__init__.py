"""The figures of Subpart I that ship with the product. README.md here gives their sources."""
