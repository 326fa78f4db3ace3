"""What comes out and who gets it: runs, results, printed forms, exports, submissions and review."""
