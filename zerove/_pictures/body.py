"""The matplotlib artist for one polyhedron.

In space, matplotlib sorts polygons by their mean depth, and hides no line. A convex body has an
exact rule: a face is in sight if it is turned to the eye, and so is whatever lies on such a face.
The artist applies that rule whenever it is drawn, so the picture stays right as it is turned.
"""

from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.artist import Artist, allow_rasterization
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch
from mpl_toolkits.mplot3d import proj3d  # type: ignore[import-untyped]

from .drawing import ACCENT
from .outline import Edge, Outline

_LIGHT = np.array([-0.45, 0.6, 0.66])  # It comes from the upper left, behind the viewer.
_FLAT, _SOLID, _CUT, _HIDDEN = 0.35, 0.7, 0.12, 0.6  # These are opacities.
_MOST_HIDDEN_EDGES = 60  # A body with more edges would be a tangle if the hidden ones showed.
_ELEVATION, _AZIMUTHS = 22, (25, 55, -35, -65)
_NOT_EDGE_ON = 0.2  # A face is seen well if the cosine of its angle to the eye is at least this.


class Body(PolyCollection):
    """The polygons that are in sight. It also draws the edges, the vertices and the arrows.

    `corners` has the coordinates of the outline's corners, and `arrows` each start and tip.
    """

    def __init__(
        self, outline: Outline, corners: np.ndarray, arrows: np.ndarray, color: Any
    ) -> None:
        super().__init__([], linewidths=0, zorder=2)
        self.outline, self.corners, self.arrows = outline, corners, arrows
        *rgb, self._opacity = to_rgba(color)
        self._rgb = np.array(rgb)
        self._behind: list[Artist] = []
        self._in_front: list[Artist] = []
        if corners.shape[1] == 2:
            self._lay_flat(corners, arrows)

    def best_view(self) -> tuple[int, int]:
        """Returns an elevation and an azimuth from which, if possible, no face is seen edge-on."""
        normals = _normals(self._in_the_box(self.corners), self.outline.polygons)

        def clarity(azimuth: int) -> float:
            return float(abs(normals @ _camera(_ELEVATION, azimuth)[2]).min(initial=_NOT_EDGE_ON))

        return _ELEVATION, max(_AZIMUTHS, key=clarity)

    def do_3d_projection(self) -> float:
        """Lays out all parts for the axes' present view, and returns the depth of the centre."""
        axes: Any = self.axes
        corners, arrows = (
            np.transpose(proj3d.proj_transform(*points.reshape(-1, 3).T, axes.M))
            for points in (self.corners, self.arrows)
        )
        lay_out = self._lay_solid if self.outline.is_solid else self._lay_flat
        lay_out(corners[:, :2], arrows[:, :2].reshape(-1, 2, 2))
        return float(corners[:, 2].mean())

    @allow_rasterization  # type: ignore[untyped-decorator]
    def draw(self, renderer: RendererBase) -> None:
        self._draw_parts(self._behind, renderer)
        super().draw(renderer)
        self._draw_parts(self._in_front, renderer)

    def _draw_parts(self, parts: list[Artist], renderer: RendererBase) -> None:
        for part in parts if self.get_visible() else ():
            part.set(figure=self.figure, transform=self.get_transform(), clip_box=self.clipbox)
            part.draw(renderer)

    def _in_the_box(self, points: np.ndarray) -> np.ndarray:
        """Returns where points stand in the box of 3-D axes, whatever the units of those are."""
        axes: Any = self.axes
        start, end = np.transpose([axes.get_xlim(), axes.get_ylim(), axes.get_zlim()])
        return np.asarray((points - start) / (end - start) * axes.get_box_aspect())

    def _lay_flat(self, page: np.ndarray, arrows: np.ndarray) -> None:
        """Lays out a body that hides nothing. `page` has its corners as they are seen."""
        outline = self.outline
        self.set_verts([page[polygon] for polygon in outline.polygons])
        self.set(facecolor=(*self._rgb, _FLAT * self._opacity))
        self._in_front = self._marks(page, outline.cuts, outline.edges, outline.vertices, arrows)

    def _lay_solid(self, page: np.ndarray, arrows: np.ndarray) -> None:
        axes: Any = self.axes
        outline, boxed = self.outline, self._in_the_box(self.corners)
        # Each inverted axis mirrors the picture, and so reverses the polygons.
        mirror = (-1) ** sum(axis.get_inverted() for axis in (axes.xaxis, axes.yaxis, axes.zaxis))
        facing = mirror * _normals(np.pad(page, [(0, 0), (0, 1)]), outline.polygons)[:, 2] > 0
        normals, is_cut = mirror * _normals(boxed, outline.polygons), np.array(outline.is_cut)
        front = [outline.polygons[k] for k in np.flatnonzero(facing)]

        # Through a cut, the body's own faces at the back can be seen from within.
        shown = [*np.flatnonzero(~facing & ~is_cut & is_cut.any()), *np.flatnonzero(facing)]
        light = np.where(facing, 1, -1) * (normals @ (_LIGHT @ _camera(axes.elev, axes.azim)))
        light = light.clip(0, 1)[:, None]
        colors = self._rgb * (0.7 + 0.3 * light) + (1 - self._rgb) * 0.55 * light**2
        opacities = np.select([is_cut, facing], [_CUT, _SOLID], _FLAT) * self._opacity
        self.set_verts([page[outline.polygons[k]] for k in shown])
        self.set(facecolor=np.column_stack([colors, opacities])[shown])

        in_sight: set[Edge | int] = {i for polygon in front for i in polygon}
        in_sight |= {(min(x), max(x)) for each in front for x in zip(each, each[1:] + each[:1])}
        levels = (normals[facing] * boxed[[polygon[0] for polygon in front]]).sum(axis=1)
        depths = levels - self._in_the_box(self.arrows[:, 1]) @ normals[facing].T
        is_on_front = (depths < 1e-6).any(axis=1)
        kinds: list[list[Any]] = [outline.cuts, outline.edges, outline.vertices]
        cuts, edges, vertices = ([x for x in kind if x in in_sight] for kind in kinds)
        self._in_front = self._marks(page, cuts, edges, vertices, arrows[is_on_front])
        are_few = len(outline.edges) <= _MOST_HIDDEN_EDGES
        cuts, edges, vertices = (
            [x for x in kind if are_few and x not in in_sight] for kind in kinds
        )
        self._behind = self._marks(page, cuts, edges, vertices, arrows[~is_on_front], _HIDDEN)

    def _marks(
        self,
        page: np.ndarray,
        cuts: list[Edge],
        edges: list[Edge],
        vertices: list[int],
        arrows: np.ndarray,
        opacity: float = 1,
    ) -> list[Artist]:
        """Makes the artists for some lines, dots and arrows. Many corners make them finer."""
        fineness = min(1, 6 / np.sqrt(len(page)))
        width = 1.4 * fineness if self.outline.is_solid else 1.4
        ink: dict[str, Any] = {"color": tuple(self._rgb / 2), "alpha": opacity * self._opacity}
        head: dict[str, Any] = {
            "arrowstyle": "-|>",
            "mutation_scale": 14,
            "shrinkA": 0,
            "shrinkB": 0,
        }
        x, y = page[vertices].T
        return [
            LineCollection([page[[i, j]] for i, j in cuts], linewidths=0.7, linestyles="--", **ink),
            LineCollection(
                [page[[i, j]] for i, j in edges], linewidths=width, capstyle="round", **ink
            ),
            *(
                FancyArrowPatch(*ends, color=ACCENT, alpha=ink["alpha"], linewidth=1.6, **head)
                for ends in arrows
            ),
            Line2D(
                x, y, linestyle="", marker="o", markersize=6 * fineness, markeredgewidth=0, **ink
            ),
        ]


def _camera(elevation: float, azimuth: float) -> np.ndarray:
    """Returns the unit vectors to the right, upward and toward the eye, for angles in degrees."""
    up, around = np.radians([elevation, azimuth])
    to_eye = [np.cos(up) * np.cos(around), np.cos(up) * np.sin(around), np.sin(up)]
    right = [-np.sin(around), np.cos(around), 0]
    return np.array([right, np.cross(to_eye, right), to_eye])


def _normals(corners: np.ndarray, polygons: list[list[int]]) -> np.ndarray:
    """Returns the unit normal of each polygon, on the side from which it runs anticlockwise."""
    fans = [(k, x[0], i, j) for k, x in enumerate(polygons) for i, j in pairwise(x[1:])]
    owner, apex, first, second = np.array(fans, dtype=int).reshape(-1, 4).T
    areas = np.cross(corners[first] - corners[apex], corners[second] - corners[apex])
    normals = np.zeros((len(polygons), 3))
    np.add.at(normals, owner, areas)
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    return np.asarray(normals / np.where(lengths, lengths, 1))
