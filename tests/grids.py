"""GeoTIFF files for tests."""

import geopandas
import numpy as np
import rasterio
import rasterio.features
import shapely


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


def write_country(folder):
    """A grid of streets, and a raster of 10^8 cells of which those run through a hundredth.

    Each cell is 100 m wide, and holds one person.
    """
    streets, raster, side = folder / "streets.gpkg", folder / "country.tif", 10_000
    layout = {"height": side, "width": side, "count": 1, "tiled": True, "compress": "zstd"}
    where = {"crs": "EPSG:32632", "transform": rasterio.Affine(100, 0, 0, 0, -100, 6_000_000)}
    with rasterio.open(raster, "w", "GTiff", dtype="float32", **layout, **where) as file:
        for top in range(0, side, 500):
            file.write(np.ones((1, 500, side), np.float32), window=((top, top + 500), (0, side)))
    lines = [
        shapely.LineString([(x, y), (x + across, y + up)])
        for x in range(400_000, 500_000, 1000)
        for y in range(5_500_000, 5_600_000, 1000)
        for across, up in ((1000, 0), (0, 1000))
    ]
    geopandas.GeoDataFrame(geometry=lines, crs=where["crs"]).to_file(streets)
    return streets, raster
