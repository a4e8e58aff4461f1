"""Hand the metadata in settings.ini to setuptools."""

from configparser import ConfigParser
from pathlib import Path

from setuptools import find_packages, setup

parser = ConfigParser()
parser.read(Path(__file__).with_name("settings.ini"), encoding="utf-8")
settings = parser["DEFAULT"]
package = settings["lib_path"]

names = ("course", "sklearn", "dask", "parquet", "teach")
extras = {name: settings[f"{name}_requirements"].split() for name in names}
extras["dev"] = settings["dev_requirements"].split() + sum(extras.values(), [])
extras["peers"] = settings["peers_requirements"].split()

setup(
    version=settings["version"],
    description=settings["description"],
    author=settings["author"],
    project_urls={"Repository": settings["repository"]} if settings["repository"] else {},
    license_expression=settings["license"],
    keywords=settings["keywords"].split(),
    classifiers=[
        "Intended Audience :: Education",
        "Intended Audience :: Science/Research",
        f"Programming Language :: Python :: {settings['min_python']}",
        "Topic :: Scientific/Engineering :: Mathematics",
        "Typing :: Typed",
    ],
    packages=find_packages(include=[package, f"{package}.*"]),
    package_data={package: ["py.typed", "data/*"]},
    include_package_data=False,
    install_requires=settings["requirements"].split(),
    extras_require=extras,
    entry_points={"console_scripts": settings["console_scripts"].split()},
)
