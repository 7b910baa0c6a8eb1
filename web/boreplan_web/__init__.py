"""A case file's document and the files handed to the page in;
one page on loopback out. It computes nothing: the readers, the library and the writers do."""
