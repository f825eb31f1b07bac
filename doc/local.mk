dist_doc_DATA += doc/architecture.md doc/filters.md doc/testing.md
