"""What is written about marks: feedback sheets for students, and the report on a class."""
