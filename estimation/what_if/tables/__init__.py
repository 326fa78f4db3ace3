"""The control technologies of EIIP Tables 6.2-1 and 6.2-2. README.md here gives their source."""
