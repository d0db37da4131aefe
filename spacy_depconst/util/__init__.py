"""What has nothing to do with parsing: files, notices on a terminal, and older pickles."""
