version: v2
lint:
  use:
    - STANDARD
    - COMMENTS
  except:
    # The folder names the Python package, and `boreplan` is the library's.
    - PACKAGE_DIRECTORY_MATCH
    # Enums have aliases in the case file's spelling. A test holds their first names to the usual style.
    - ENUM_NO_ALLOW_ALIAS
    - ENUM_VALUE_PREFIX
    - ENUM_VALUE_UPPER_SNAKE_CASE
breaking:
  use:
    - FILE
