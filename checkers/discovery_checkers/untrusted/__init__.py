"""Searches whose findings the trusted code verifies. No fault here lets a false claim pass."""
