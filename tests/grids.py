"""GeoTIFF files for tests."""

import geopandas
import numpy as np
import rasterio
import rasterio.features


def write_raster(path, values, west, north, cell, crs="EPSG:32632", names=None, **settings):
    bands = np.asarray(values).reshape(-1, *np.shape(values)[-2:])
    size = dict(zip(("count", "height", "width"), bands.shape, strict=True))
    settings.setdefault("transform", rasterio.Affine(cell, 0, west, 0, -cell, north))
    with rasterio.open(path, "w", "GTiff", dtype=bands.dtype, crs=crs, **size, **settings) as file:
        file.write(bands)
        if names:
            file.descriptions = names
    return path


def spread_out(polygons, column, path, crs, cell):
    """Each polygon's number, shared evenly among the cells whose centers it holds."""
    layer = geopandas.read_file(polygons).to_crs(crs)
    west, south, east, north = layer.total_bounds
    shape = int((north - south) / cell) + 1, int((east - west) / cell) + 1
    transform = rasterio.Affine(cell, 0, west, 0, -cell, north)
    numbered = zip(layer.geometry, range(len(layer)), strict=True)
    owner = rasterio.features.rasterize(numbered, shape, -1, transform=transform, dtype="int32")
    each = layer[column].fillna(0).to_numpy() / np.bincount(owner[owner >= 0])
    values = np.where(owner >= 0, each[owner], -99999).astype(np.float32)
    return write_raster(path, values, west, north, cell, crs, nodata=-99999)
