"""Saves one small table as other tools do. Run it here, with the libraries below and fastparquet."""

from decimal import Decimal

import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.feather as feather
import pyarrow.parquet as pq

times = pd.date_range("2024-07-01 08:00", periods=3, freq="5min", name="time")
wide = pd.DataFrame({"007": [61.5, None, 63.25], "Søften, northbound": [40, 41, 42]}, times)
long = wide.melt(ignore_index=False, var_name="sensor", value_name="speed").reset_index()
long = long.iloc[[4, 0, 5, 2, 1, 3]]
plain = pa.Table.from_pandas(long, preserve_index=False).replace_schema_metadata()


def cast(**types):
    return pa.table({n: plain[n].cast(types.get(n, plain[n].type)) for n in plain.column_names})


wide.rename_axis(None).to_parquet("wide.parquet")
wide.tz_localize("Europe/Copenhagen").to_parquet("zoned.parquet")
long.astype({"sensor": "category"}).to_parquet("indexed.parquet")
for codec in "none", "gzip", "zstd", "lz4", "brotli":
    pq.write_table(plain, f"{codec}.parquet", compression=codec, row_group_size=4, store_schema=False)
pq.write_table(plain, "spark.parquet", use_deprecated_int96_timestamps=True, data_page_version="2.0")
objects = long.astype({"sensor": object})
objects.to_parquet("old-lz4.parquet", engine="fastparquet", compression="LZ4", index=False)
local = pl.col("time").dt.replace_time_zone("America/Los_Angeles")
pl.from_arrow(plain).with_columns(local).write_parquet("polars.parquet")

nested = pa.array([[{"lane": "a", "flow": [1, 2]}]] * 6)
typed = pa.table(
    {
        "lanes": nested,
        "date": plain["time"].cast(pa.date32()),
        "time": plain["time"].cast(pa.time64("us")),
        "ok": [True, False] * 3,
        "sensor": plain["sensor"].cast(pa.string()),
        "speed": pa.array([None if v is None else Decimal(v) for v in plain["speed"].to_pylist()]),
        "flow": pa.array([200] * 6, pa.uint8()),
    }
)
pq.write_table(typed, "typed.parquet")
pq.write_table(cast(speed=pa.float16()), "half.parquet")
feather.write_feather(typed, "typed.arrow", compression="uncompressed", chunksize=4)
long.astype({"sensor": "category"}).to_feather("lz4.arrow")
feather.write_feather(wide.tz_localize("Europe/Copenhagen"), "zstd.arrow", compression="zstd")
feather.write_feather(cast(sensor=pa.string_view(), speed=pa.float16()), "views.arrow")
with pa.ipc.new_stream("stream.arrows", cast(speed=pa.float32()).schema) as stream:
    stream.write_table(cast(speed=pa.float32()), max_chunksize=2)

wide.to_excel("wide.xlsx")
book = openpyxl.Workbook()
book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
book.active.title = "Notes"
book.active.append(["Exported on", "Monday"])
sheet = book.create_sheet("Speeds")
for row in [None, "Speeds in July"], [], [None, "Date", "Time", "Sensor", "Speed"]:
    sheet.append(row)
for time, sensor, speed in long.itertuples(index=False):
    name = 7 if sensor == "007" else sensor
    sheet.append([None, time.date(), time.time(), name, "#N/A" if pd.isna(speed) else speed])
    sheet.cell(sheet.max_row, 4).number_format = "000"
book.save("report.xlsx")
book.iso_dates = True
book.save("iso.xlsx")
with pd.ExcelWriter("sheets.xlsx") as out:
    wide[:2].to_excel(out, sheet_name="Early")
    wide[2:].to_excel(out, sheet_name="Late")
