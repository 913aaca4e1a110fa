# Both hooks search the repository for specs; give other paths with "args".
- id: langspec-check
  name: langspec check
  description: Check that the language definitions are well formed.
  entry: langspec check
  args: [.]
  language: golang
  pass_filenames: false
  files: \.ya?ml$
- id: langspec-test
  name: langspec test
  description: Check the language definitions and run their examples against the golden files.
  entry: langspec test
  args: [.]
  language: golang
  pass_filenames: false
  always_run: true
