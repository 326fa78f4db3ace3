"""EPA's standard screening models for releases and worker exposure, from Appendix B of OECD ESD 9."""
