"""From a picture to the outline of its silhouette. A point of the plane is a complex number."""

from __future__ import annotations

import warnings
from os import PathLike
from typing import Any

import numpy
from numpy.typing import NDArray
from scipy import ndimage
from skimage import color, io, measure

Points = NDArray[numpy.complex128]

LEAST_PIXELS = 16
# Smaller blobs and holes than this share of the silhouette are specks, and not worth a warning.
SPECK = 0.02


class ShapeWarning(UserWarning):
    """A part of a picture was left out."""


def read_mask(path: str | PathLike[str]) -> NDArray[numpy.bool_]:
    """The pixels of a black-and-white image that differ from most of its border."""
    try:
        image: NDArray[Any] = io.imread(path)
    except (OSError, SyntaxError, ValueError) as error:
        raise ValueError("it cannot be read as an image") from error
    if image.ndim == 4 or (image.ndim == 3 and image.shape[2] > 4):
        if len(image) > 1:
            raise ValueError("it has several frames")
        image = image[0]
    pixels = image / max(image.max(), 1e-9)
    if pixels.ndim == 3:
        # A silhouette on a transparent ground may have any colour, and so may the ground.
        if pixels.shape[2] in (2, 4) and numpy.ptp(pixels[..., -1]) > 0.5:
            pixels = pixels[..., -1]
        else:
            pixels = color.rgb2gray(pixels[..., :3]) if pixels.shape[2] > 2 else pixels[..., 0]
    is_light: NDArray[numpy.bool_] = pixels > (pixels.min() + pixels.max()) / 2
    border = numpy.concatenate([is_light[0], is_light[-1], is_light[:, 0], is_light[:, -1]])
    return ~is_light if border.mean() > 0.5 else is_light


def trace(mask: NDArray[numpy.bool_]) -> Points:
    """The outline of the largest blob with its holes filled, since a skeleton must be a tree."""
    # The margin closes the outline of a blob that touches the border.
    mask = numpy.pad(mask, 2)
    blobs, count = ndimage.label(ndimage.binary_fill_holes(mask), numpy.ones((3, 3)))
    if count == 0:
        raise ValueError("it is of one colour, and shows no shape")
    sizes = numpy.bincount(blobs.ravel())[1:]
    blob, size = blobs == sizes.argmax() + 1, sizes.max()
    if size < LEAST_PIXELS:
        raise ValueError(f"its largest blob has only {size} pixels, and a shape {LEAST_PIXELS}")
    if sizes.sum() - size > SPECK * size:
        warnings.warn(f"it has {count} blobs, and only the largest counts", ShapeWarning, 2)
    if (blob & ~mask).sum() > SPECK * size:
        warnings.warn("its holes were filled", ShapeWarning, 2)
    # A little blur takes off the pixels' steps. With the blob added, no thin part is lost to it.
    heights = 0.7 * ndimage.gaussian_filter(blob.astype(float), 1) + 0.3 * blob
    contours = measure.find_contours(heights, 0.45, fully_connected="high")  # type: ignore[no-untyped-call, unused-ignore]
    rows, columns = max(contours, key=len)[:-1].T
    outline: Points = columns - 1j * rows
    return outline


def normalise(outline: Points) -> Points:
    """The outline anticlockwise, round an area of 1 whose centroid is 0."""
    following = numpy.roll(outline, -1)
    triangles = (outline.conj() * following).imag / 2
    area = triangles.sum()
    if not abs(area) > 0:
        raise ValueError("the outline encloses nothing")
    centroid = (triangles * (outline + following)).sum() / (3 * area)
    scaled: Points = (outline - centroid) / abs(area) ** 0.5
    return scaled if area > 0 else scaled[::-1]
