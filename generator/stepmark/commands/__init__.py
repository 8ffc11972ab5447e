"""What each command does, with files at the edge and no terminal. The command line and the API call these."""
