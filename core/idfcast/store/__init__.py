"""Published datasets, in a folder or on S3. `docs/storage.md` describes the layout."""
