#!/usr/bin/env bash
# Makes the files in this folder from the invented town in samples/town, with GDAL, PROJ, osmium and Python.
set -euo pipefail
export PROJ_NETWORK=OFF
cd "$(dirname "$0")"
town=../../../../samples/town
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
rm -f -- *.shp *.shx *.dbf *.prj *.cpg *.zip *.gpkg *.gz *.pbf

# The streets in UTM, and the customers in a cone of the town's own, in feet.
feet='+proj=lcc +lat_0=49.5 +lon_0=-30.5 +lat_1=49.7 +lat_2=50.3 +x_0=300000 +y_0=100000 +datum=WGS84 +units=us-ft'
ogr2ogr streets.shp $town/streets.geojson -t_srs EPSG:32626 -lco ENCODING=UTF-8
ogr2ogr customers.shp.zip $town/customers.geojson -t_srs "$feet" -dim XYZM

# Both layers in one file: the streets in Web Mercator, with heights and measures, and the customers in degrees.
ogr2ogr town.gpkg $town/streets.geojson -nln streets -t_srs EPSG:3857 -dim XYZM -lco SPATIAL_INDEX=NO
ogr2ogr town.gpkg $town/customers.geojson -nln customers -update -lco SPATIAL_INDEX=NO

# What real layers hold: odd names for fields, features with no shape, and arcs.
cat >"$scratch/odd.csv" <<'CSV'
WKT,id,Straße,preis
"LINESTRING (500000 5540000,500100 5540000)",a,Mühlweg,12.3
,b,,
"LINESTRING EMPTY",c,,0.1
"MULTILINESTRING ((500100 5540000,500100 5540050),(500200 5540000))",d,Dvořák,7
CSV
echo WKT,String,String,Real >"$scratch/odd.csvt"
printf 'WKT,id\n"CIRCULARSTRING (0 0,1 1,2 0)",a\n' >"$scratch/arcs.csv"
plain=(-a_srs EPSG:32626 -oo KEEP_GEOM_COLUMNS=NO)
ogr2ogr odd.shp.zip "$scratch/odd.csv" "${plain[@]}" -nlt MULTILINESTRING -lco ENCODING=CP1250
ogr2ogr odd.gpkg "$scratch/odd.csv" "${plain[@]}" -lco SPATIAL_INDEX=NO
ogr2ogr odd.gpkg "$scratch/arcs.csv" "${plain[@]}" -nlt CURVE -update -lco SPATIAL_INDEX=NO
gzip -9n odd.gpkg

python3 - $town/streets.geojson >"$scratch/town.osm" <<'PYTHON'
import json, sys
nodes, ways = {}, []
for feature in json.load(open(sys.argv[1]))["features"]:
    shape = feature["geometry"]
    for line in shape["coordinates"] if shape["type"] == "MultiLineString" else [shape["coordinates"]]:
        ways.append(([nodes.setdefault(tuple(point), len(nodes) + 1) for point in line], "highway", "residential"))
corners = [(-30.0003, 50.0), (-30.0001, 50.0), (-30.0001, 50.0001), (-30.0003, 50.0001), (-30.0003, 50.0)]
ring = [nodes.setdefault(corner, len(nodes) + 1) for corner in corners]
ways += [(ring[:3], "source", "survey"), (ring[2:], "source", "survey")]
print('<osm version="0.6">')
for (lon, lat), number in nodes.items():
    print(f'<node id="{number}" lon="{lon}" lat="{lat}"/>')
for number, (refs, key, value) in enumerate(ways, 1):
    print(f'<way id="{number}">', *(f'<nd ref="{ref}"/>' for ref in refs), f'<tag k="{key}" v="{value}"/></way>')
print('<relation id="1">', *(f'<member type="way" ref="{len(ways) - back}" role="outer"/>' for back in (0, 1)))
print('<tag k="type" v="multipolygon"/><tag k="building" v="townhall"/></relation></osm>')
PYTHON
osmium cat "$scratch/town.osm" -o town.osm.pbf -f pbf,add_metadata=version
osmium cat "$scratch/town.osm" -o town.osm.gz

# PROJ's answers: a code, a place in WGS 84, that place in the system, and the system in each dialect of WKT.
while read -r code lon lat; do
  place=$(echo "$lon $lat" | gdaltransform -s_srs OGC:CRS84 -t_srs "EPSG:$code" -output_xy)
  printf '%s\t%s\t%s\t%s' "$code" "$lon" "$lat" "${place/ /$'\t'}"
  for dialect in WKT1:ESRI WKT1:GDAL WKT2:2019; do
    printf '\t%s' "$(projinfo -q --single-line -o $dialect "EPSG:$code")"
  done
  echo
done <<'PLACES' | gzip -9n >proj.tsv.gz
25833 14.80 50.90
25832 14.80 50.90
4647 9.10 54.19
3044 9.10 54.19
32748 106.82 -6.18
31467 9.18 48.78
31469 14.80 50.90
3857 10.75 59.91
3395 10.75 59.91
3035 14.80 50.90
3034 2.35 48.86
3399 14.81 50.90
3397 11.03 50.98
2154 2.35 48.86
27572 2.35 48.86
4807 2.35 48.86
3948 2.35 48.86
27700 -3.19 55.95
2157 -6.26 53.35
29903 -6.26 53.35
28992 4.90 52.37
31370 4.35 50.85
3812 4.35 50.85
2169 6.13 49.61
2056 8.54 47.37
2056 7.43863 46.95
21781 6.14 46.20
31255 13.04 47.80
31287 13.04 47.80
5514 21.25 48.72
5513 21.25 48.72
2180 21.01 52.23
2178 21.01 52.23
3003 9.19 45.46
3003 9.11 39.22
3763 -9.14 38.72
2100 23.73 37.98
3012 14.16 57.78
3067 24.94 60.17
3879 24.94 60.17
5110 10.75 59.91
3301 24.75 59.44
2263 -73.99 40.75
2229 -118.24 34.05
3435 -87.63 41.88
5070 -87.63 41.88
26918 -73.99 40.75
2193 174.78 -41.29
7856 151.21 -33.87
3414 103.85 1.29
6677 139.69 35.69
2913 -122.68 45.52
2048 18.42 -33.92
5880 -46.63 -23.55
3832 -170.70 -14.28
PLACES

# One place in each grid that is known by its code: that code, its geographic system's, and the place in both.
while read -r code base lon lat _; do
  place=$(echo "$lon $lat" | gdaltransform -s_srs "EPSG:$base" -t_srs "EPSG:$code" -output_xy)
  printf '%s\t%s\t%s\t%s\t%.3f\t%.3f\n' "$code" "$base" "$lon" "$lat" $place
done <codes.tsv >"$scratch/codes.tsv"
mv "$scratch/codes.tsv" .

# The grids that WKT 1 misstates: a code and the system, once in each dialect of that version.
for code in 3973 3974 8044 8045 9311; do
  for dialect in WKT1:ESRI WKT1:GDAL; do
    printf '%s\t%s\n' $code "$(projinfo -q --single-line -o $dialect "EPSG:$code" | grep PROJCS)"
  done
done >misstated.tsv
