package roadcast.datasets.internal.format.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.compression.CompressionCodecFactory.BytesInputCompressor;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.format.Codec;
import roadcast.datasets.internal.format.UnpackLimit;

/** Unpacks a Parquet file's pages, for which Parquet's own factory would need Hadoop. */
record ParquetCodecs(String name, UnpackLimit limit) implements CompressionCodecFactory {
  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName compression) {
    Codec codec =
        switch (compression) {
          case UNCOMPRESSED -> Codec.NONE;
          case SNAPPY -> Codec.SNAPPY;
          case GZIP -> Codec.GZIP;
          case ZSTD -> Codec.ZSTD;
          case LZ4 -> Codec.LZ4_LEGACY;
          case LZ4_RAW -> Codec.LZ4_BLOCK;
          default ->
              throw new BadInputException(
                  name,
                  "its pages are compressed with " + compression + ", which is not read",
                  "Save it with snappy, zstd or gzip");
        };
    return new BytesInputDecompressor() {
      @Override
      public BytesInput decompress(BytesInput packed, int size) throws IOException {
        limit.spend(size);
        return BytesInput.from(codec.unpack(packed.toInputStream().readAllBytes(), size));
      }

      @Override
      public void decompress(ByteBuffer packed, int packedSize, ByteBuffer plain, int size)
          throws IOException {
        byte[] bytes = new byte[packedSize];
        packed.get(bytes);
        limit.spend(size);
        plain.put(codec.unpack(bytes, size));
      }

      @Override
      public void release() {}
    };
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName compression) {
    throw new UnsupportedOperationException("These codecs only unpack");
  }

  @Override
  public void release() {}
}
