"""A printed form or report is described once, as a `Document`, and rendered to HTML, PDF, CSV or plain text."""
