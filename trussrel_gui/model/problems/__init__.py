"""What is wrong or doubtful in a project that can be saved and opened, but perhaps not analysed."""
