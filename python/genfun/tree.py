"""Binary trees: exactly uniform random ones, their order, and their formats. A tree's size is its number of nodes.

The further options are `threads`, `max_memory` and `explain`, as in `genfun.terms`.

>>> tree = genfun.tree.random(100, seed=1)
>>> genfun.tree.unrank(100, genfun.tree.rank(tree)) == tree
True
"""

from __future__ import annotations

import builtins
import os
from collections.abc import Iterator, Mapping
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, SupportsIndex, overload

from . import _core, _numbers
from ._request import PLAIN, Resources, flag, request, text_of, word
from ._stored import SHOWN_LETTERS, Stored, shortened
from .errors import FileError, InvalidArgumentError, ParseError

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

__all__ = ["Costs", "Tree", "compare", "convert", "count", "list", "random", "rank", "read", "unrank"]

# A notebook draws a tree of at most this many nodes.
_DRAWN_NODES = 2000

# `compare` draws about this many nodes with each generator, unless it is told how many trees.
_COMPARED_NODES = 2_000_000

# What a tree takes in a list, besides two bits a node.
_TREE_BYTES = 200.0


class Tree(Stored):
    """A binary tree, from text in any format of `write` but the pictures, or from packed bytes.

    Its `len` is its number of nodes, and its `str` its parentheses: a tree is `(` left `)` right.

    >>> tree = genfun.tree.Tree("((a,b),(c,d));", format="newick")
    >>> tree, len(tree), tree.height, tree.leaves, tree.depths
    (Tree('(())()'), 3, 2, 2, [0, 1, 1])
    """

    __slots__ = ("_inner",)

    def __init__(self, source: str | bytes | os.PathLike[str] = "", *, format: str | None = None) -> None:
        trees = read(source, format=format)
        if len(trees) != 1:
            raise ParseError(f"this is {len(trees)} trees, not one", "genfun.tree.read takes any number")
        self._inner: _core.Tree = trees[0]._inner

    @classmethod
    def _of(cls, inner: _core.Tree) -> Self:
        tree = cls.__new__(cls)
        tree._inner = inner
        return tree

    def __len__(self) -> int:
        return self._inner.nodes()

    @property
    def height(self) -> int:
        """The most nodes on a path down from the root."""
        return self._inner.height(PLAIN)

    @property
    def leaves(self) -> int:
        """The number of nodes without a child."""
        return self._inner.leaves(PLAIN)

    @property
    def depths(self) -> builtins.list[int]:
        """The depth of each node in preorder, from 0 at the root."""
        return self._inner.depths(PLAIN)

    def children(self) -> builtins.list[tuple[int | None, int | None]]:
        """The left and right child of each node, with the nodes numbered in preorder from 0.

        >>> genfun.tree.Tree("(()())").children()
        [(1, None), (None, 2), (None, None)]
        """
        PLAIN.reserve(len(self) * _TREE_BYTES, "this list")
        sides: dict[str, builtins.list[int | None]] = {side: [None] * len(self) for side in "()"}
        above: builtins.list[int] = []
        node, parent, previous = 0, 0, ""
        for letter in self.write():
            if letter == ")":
                parent = above.pop()
            else:
                if previous:
                    sides[previous][parent] = node
                above.append(node)
                parent, node = node, node + 1
            previous = letter
        return [*zip(sides["("], sides[")"], strict=True)]

    def write(self, format: str = "parens") -> str:
        """The tree as `parens`, `korsh`, `inversion`, `newick`, `json` or `level-order`, or as a picture in `dot`,
        `svg` or `ascii`. `bytes(tree)` is the format `packed`.

        >>> genfun.tree.Tree("()()").write("level-order")
        '[1,null,2]'
        """
        if format == "packed":
            raise InvalidArgumentError("the packed format is not text", "use bytes(tree)")
        return self._written(word("format", format), None)

    def _written(self, format: str, limit: int | None) -> str:
        return self._inner.write(PLAIN, format, limit).decode().removesuffix("\n")

    def __bytes__(self) -> bytes:
        return self._inner.write(PLAIN, "packed", None)

    def __str__(self) -> str:
        return self.write()

    def __repr__(self) -> str:
        start = self._written("parens", SHOWN_LETTERS + 2)
        return f"Tree({start!r})" if len(start) <= SHOWN_LETTERS else f"<Tree of {len(self)} nodes: {shortened(start)}>"

    def _repr_svg_(self) -> str | None:
        return self.write("svg") if 0 < len(self) <= _DRAWN_NODES else None

    def __eq__(self, other: object) -> bool:
        return self._inner == other._inner if isinstance(other, Tree) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._inner)

    def _state(self) -> tuple[object, ...]:
        return (bytes(self),)

    @classmethod
    def _from_state(cls, state: tuple[Any, ...]) -> Self:
        return cls(state[0])


class Costs(NamedTuple):
    """What a generator costs for each node: the operations by type that make the code word and that build the tree
    from it, their weighted total, the time of both, and the random bits drawn.
    """

    code: dict[str, float]
    build: dict[str, float]
    total: float
    nanoseconds: float
    random_bits: float


def read(source: str | bytes | os.PathLike[str], *, format: str | None = None) -> builtins.list[Tree]:
    r"""Every tree in some text, bytes or file. By default bytes are `packed`, and the others `parens`.

    >>> genfun.tree.read("[1,2]\n[1,null,2]", format="level-order")
    [Tree('(())'), Tree('()()')]
    """
    if format == "packed" and isinstance(source, str):
        raise InvalidArgumentError("the packed format is not text", "give bytes or a Path")
    if format == "packed" and isinstance(source, os.PathLike):
        try:
            source = Path(source).read_bytes()
        except OSError as cause:
            raise FileError(f"cannot read {cause.filename}: {cause.strerror}") from cause
    if isinstance(source, bytes):
        trees = _core.Tree.read(PLAIN, word("format", format or "packed"), source)
    else:
        trees = _core.Tree.read(_core.Request(text_of("a tree", source)), word("format", format or "parens"), None)
    return [*map(Tree._of, trees)]


@overload
def random(
    nodes: SupportsIndex,
    *,
    count: None = None,
    seed: SupportsIndex | None = None,
    method: str = "auto",
    **options: Unpack[Resources],
) -> Tree: ...
@overload
def random(
    nodes: SupportsIndex,
    *,
    count: SupportsIndex,
    seed: SupportsIndex | None = None,
    method: str = "auto",
    **options: Unpack[Resources],
) -> builtins.list[Tree]: ...
def random(
    nodes: SupportsIndex,
    *,
    count: SupportsIndex | None = None,
    seed: SupportsIndex | None = None,
    method: str = "auto",
    **options: Unpack[Resources],
) -> Tree | builtins.list[Tree]:
    """An exactly uniform tree, or a list of `count`. A seed gives the same trees everywhere, as in the command.

    The method is `auto`, `arnold-sleep`, `atkinson-sack`, `korsh`, `martin-orr` or `remy`.

    >>> [len(tree) for tree in genfun.tree.random(1000, count=2, seed=1, method="remy")]
    [1000, 1000]
    """
    asked, size = request(options), _numbers.count("nodes", nodes)
    wanted = 1 if count is None else _numbers.count("count", count)
    if wanted > 1:
        asked.reserve(wanted * (_TREE_BYTES + size / 4), "this many trees")
    batches = _core.Tree.random(asked, size, word("method", method), _numbers.seed(seed), wanted)
    trees = [Tree._of(tree) for batch in batches for tree in batch]
    return trees[0] if count is None else trees


def count(nodes: SupportsIndex, **options: Unpack[Resources]) -> int:
    """The number of trees of one size.

    >>> genfun.tree.count(10)
    16796
    """
    return _core.Tree.count(request(options), _numbers.count("nodes", nodes))


def list(nodes: SupportsIndex, **options: Unpack[Resources]) -> Iterator[Tree]:
    """An iterator over the trees of one size, in the lexicographic order of their parentheses, with `(` first.

    >>> [str(tree) for tree in genfun.tree.list(3)]
    ['((()))', '(()())', '(())()', '()(())', '()()()']
    """
    return map(Tree._of, chain.from_iterable(_core.Tree.all(request(options), _numbers.count("nodes", nodes))))


def rank(tree: Tree | str, **options: Unpack[Resources]) -> int:
    """The position of a tree in the `list` of its size, from 0.

    >>> genfun.tree.rank("(())()")
    2
    """
    return (tree if isinstance(tree, Tree) else Tree(tree))._inner.rank(request(options))


def unrank(nodes: SupportsIndex, rank: SupportsIndex, **options: Unpack[Resources]) -> Tree:
    """The tree at a position in the `list` of a size.

    >>> genfun.tree.unrank(3, 0)
    Tree('((()))')
    """
    return Tree._of(_core.Tree.unrank(request(options), _numbers.count("nodes", nodes), _numbers.whole("rank", rank)))


def convert(trees: str | bytes | os.PathLike[str], format: str = "parens", *, source: str | None = None) -> str:
    """Translate trees from the format `source` to another, one a line. `Tree.write` lists the formats.

    >>> genfun.tree.convert("(())", "newick")
    '((1,2),3);'
    """
    return "\n".join(tree.write(format) for tree in read(trees, format=source))


def compare(
    nodes: SupportsIndex = 10**4,
    *,
    count: SupportsIndex | None = None,
    seed: SupportsIndex = 1,
    park_miller: bool = False,
    weights: Mapping[str, float] | None = None,
    **options: Unpack[Resources],
) -> dict[str, Costs]:
    """Count the operations of each generator on `count` trees, and time it, as Siltaneva and Mäkinen did.

    `park_miller` takes the paper's random numbers. `weights`, such as `{"RAN": 8}`, replace some of the paper's.

    >>> costs = genfun.tree.compare(1000, count=10)
    >>> costs["auto"].random_bits < costs["remy"].random_bits
    True
    """
    size = _numbers.count("nodes", nodes)
    trees = -(-_COMPARED_NODES // max(size, 1)) if count is None else _numbers.count("count", count)
    own_seed, is_park_miller = _numbers.seed(seed) or 0, flag("park_miller", park_miller)
    operations, rows = _core.compare_generators(request(options), size, trees, own_seed, is_park_miller)
    weight = dict(operations)
    for name, value in (weights or {}).items():
        if name not in weight:
            raise InvalidArgumentError(f"{name!r} is not an operation", f"use one of {', '.join(weight)}")
        weight[name] = value

    def costs(code: builtins.list[float], build: builtins.list[float], nanoseconds: float, bits: float) -> Costs:
        total = sum(each * (one + other) for each, one, other in zip(weight.values(), code, build, strict=True))
        return Costs(
            dict(zip(weight, code, strict=True)), dict(zip(weight, build, strict=True)), total, nanoseconds, bits
        )

    return {row[0]: costs(*row[1:]) for row in rows}
