"""Forms A to F of EIIP Volume II, Chapter 6, Appendix A."""
