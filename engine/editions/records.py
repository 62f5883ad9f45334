"""The generated file in which an edition keeps what its published examples prove."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from ..errors import CalcError, Place
from ..files import confined, read_bytes, write_file
from ..version import VERSION

RECORD_FILE = "evidence.json"


class Proof(NamedTuple):
    """A published example. `worked_to` names its edition, where that is another."""

    title: str
    source: str
    worked_to: str


# By the key of the formula or the cell that is proved.
Proofs = Mapping[str, Proof]


@dataclass(frozen=True, eq=False)
class Record:
    """That of the edition `name`. `texts` are its files, with those that it extends."""

    name: str
    folder: Path
    texts: tuple[str, ...]

    @property
    def path(self) -> Path:
        return self.folder / RECORD_FILE

    @property
    def fingerprint(self) -> str:
        whole = "\0".join((VERSION, *self.texts))
        return hashlib.sha256(whole.encode("utf-8", "replace")).hexdigest()

    @cached_property
    def proofs(self) -> Proofs:
        """A file that is missing, damaged or made from other texts proves nothing."""
        try:
            stored = json.loads(read_bytes(self._confined(), generated=True))
            if stored["fingerprint"] != self.fingerprint:
                return {}
            proofs: dict[str, Proof] = {}
            for example in stored["examples"]:
                proof = Proof(*(str(example[field]) for field in Proof._fields))
                proofs |= dict.fromkeys(example["proves"], proof)
            return proofs
        except (CalcError, ValueError, KeyError, TypeError, RecursionError):
            return {}

    def write(self, proofs: Proofs) -> None:
        examples = [
            proof._asdict() | {"proves": sorted(key for key in proofs if proofs[key] == proof)}
            for proof in dict.fromkeys(proofs.values())
        ]
        stored = {
            "generated_by": "calcbook verify --record",
            "fingerprint": self.fingerprint,
            "examples": examples,
        }
        write_file(self._confined(), json.dumps(stored, indent=1, ensure_ascii=False) + "\n")
        vars(self).pop("proofs", None)

    def _confined(self) -> Path:
        return confined(RECORD_FILE, self.folder, [self.folder], Place(str(self.folder)))
