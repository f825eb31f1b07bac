check_PROGRAMS += tests/text/characters_test tests/text/document_test
TESTS += tests/text/characters_test tests/text/document_test
tests_text_characters_test_SOURCES = tests/text/characters_test.c
tests_text_characters_test_LDADD = $(APP_LIBS) $(CMOCKA_LIBS)
tests_text_document_test_SOURCES = tests/text/document_test.c
tests_text_document_test_LDADD = $(APP_LIBS) $(CMOCKA_LIBS)
