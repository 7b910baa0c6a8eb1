"""Text, workbooks and arrays in;
a `Table` of named columns out."""
