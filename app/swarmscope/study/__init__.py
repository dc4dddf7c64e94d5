"""What a study is, and where its results are stored."""
