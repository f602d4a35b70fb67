"""What the planner and the methods share: a task, a method's three answers, and unit costs."""
