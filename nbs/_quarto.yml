# nbdev looks for this file here, and copies it to _proc. The settings are one folder up.
# nbdev also writes nbdev.yml beside this file and insists on it, but the site does not use it.
project:
  type: website
metadata-files: [../_quarto.yml]
