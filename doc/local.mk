dist_man_MANS += doc/libpopview.3 doc/popview.1 doc/popviewrc.5
dist_doc_DATA += doc/architecture.md doc/deletion.md doc/engine.md doc/example.c doc/filters.md \
	doc/messages.md doc/performance.md doc/popviewrc.sample doc/sending.md doc/servers.md \
	doc/standards.md doc/storage.md doc/testing.md

zshcompletiondir = $(datadir)/zsh/site-functions
dist_zshcompletion_DATA = doc/_popview

# bash-completion looks for NAME, NAME.bash and _NAME.
bashcompletiondir = $(datadir)/bash-completion/completions
dist_bashcompletion_DATA = doc/popview.bash
