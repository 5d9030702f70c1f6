"""Libraries, fetched by Maven, which honours the mirrors in ~/.m2/settings.xml."""

import hashlib
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from harness.cache import cached

COPY = "org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy"
# In the order in which they are asked. Google publishes AndroidX.
REPOSITORIES = {"central": "https://repo.maven.apache.org/maven2", "google": "https://maven.google.com"}


@dataclass(frozen=True)
class Artifact:
    group: str
    name: str
    version: str
    packaging: str
    sha256: str

    @property
    def file(self) -> str:
        return f"{self.name}-{self.version}.{self.packaging}"


def project_that_copies(wanted: list[Artifact], folder: Path) -> str:
    repositories = "".join(
        f"<repository><id>{id}</id><url>{url}</url></repository>" for id, url in REPOSITORIES.items()
    )
    items = "".join(
        f"<artifactItem><groupId>{each.group}</groupId><artifactId>{each.name}</artifactId>"
        f"<version>{each.version}</version><type>{each.packaging}</type></artifactItem>"
        for each in wanted
    )
    return f"""<project><modelVersion>4.0.0</modelVersion>
      <groupId>hindsight</groupId><artifactId>conform</artifactId><version>1</version>
      <repositories>{repositories}</repositories>
      <build><plugins><plugin><artifactId>maven-dependency-plugin</artifactId><configuration>
        <outputDirectory><![CDATA[{folder}]]></outputDirectory><artifactItems>{items}</artifactItems>
      </configuration></plugin></plugins></build>
    </project>"""


def fetch(wanted: list[Artifact]) -> Path:
    """A folder with the file of each."""

    def copy_and_check(folder: Path) -> None:
        with tempfile.TemporaryDirectory() as scratch:
            Path(scratch, "pom.xml").write_text(project_that_copies(wanted, folder))
            subprocess.run(["mvn", "--batch-mode", "--quiet", COPY], cwd=scratch, check=True)
        for each in wanted:
            with (folder / each.file).open("rb") as file:
                if hashlib.file_digest(file, "sha256").hexdigest() != each.sha256:
                    raise ValueError(f"{each.file} does not have its expected checksum")

    return cached("maven", [each.sha256 for each in wanted], copy_and_check)
