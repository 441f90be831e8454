"""Grading on a platform: the packages for Gradescope and PrairieLearn, and what runs in them."""
