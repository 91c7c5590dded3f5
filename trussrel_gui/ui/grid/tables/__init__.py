"""What each table lists, and how an edit of its cells changes the project."""
