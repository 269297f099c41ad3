"""The value types that every layer shares. All are frozen; a missing number is NaN."""
