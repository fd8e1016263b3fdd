"""Small GIS layers for tests."""

import json

import numpy as np
import pyogrio.raw
import shapely

UTM = "EPSG:32633"


def layer(path, shapes, crs=UTM, name=None, **columns):
    """Write WKT shapes in the format of the path's extension."""
    shapes = shapely.from_wkt(shapes)
    fields = [np.array(values) for values in columns.values()]
    kind = max((shape.geom_type for shape in shapes), key=len)
    pyogrio.raw.write(
        path,
        shapely.to_wkb(shapes),
        fields,
        list(columns),
        layer=name,
        geometry_type=kind,
        crs=crs,
        promote_to_multi=kind.startswith("Multi"),
    )
    return path


def lines(*courses):
    return [f"LINESTRING ({course})" for course in courses]


def geojson(*courses, **members):
    features = [
        {"type": "Feature", "properties": {}, "geometry": {"type": "LineString", "coordinates": c}}
        for c in courses
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **members})
