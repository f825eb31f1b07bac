dist_doc_DATA += doc/architecture.md doc/filters.md doc/testing.md
dist_doc_DATA += doc/deletion.md doc/engine.md doc/servers.md doc/standards.md
