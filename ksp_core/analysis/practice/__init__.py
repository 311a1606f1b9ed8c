"""Exercises and their grading. A `Task` judges an answer; an `Attempt` keeps hints and credit."""
