# conda env create -f environment.yml; the versions are those of pyproject.toml.
name: relia
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - make
  - pip
  - pip:
      - --editable .[lab,dev]
