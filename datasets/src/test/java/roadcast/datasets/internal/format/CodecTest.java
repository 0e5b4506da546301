package roadcast.datasets.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import io.airlift.compress.lz4.Lz4Compressor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class CodecTest {
  private static final byte[] PLAIN = "traffic ".repeat(40).getBytes(StandardCharsets.UTF_8);

  private static byte[] block(int from, int length) {
    byte[] packed = new byte[1_000];
    return Arrays.copyOf(
        packed, new Lz4Compressor().compress(PLAIN, from, length, packed, 0, packed.length));
  }

  @Test
  void parquetsOlderLz4IsHadoopsBlocksOrABareOne() throws IOException {
    ByteBuffer framed = ByteBuffer.allocate(1_000);
    for (int from = 0; from < PLAIN.length; from += 160) {
      byte[] block = block(from, 160);
      framed.putInt(160).putInt(block.length).put(block);
    }
    byte[] hadoops = Arrays.copyOf(framed.array(), framed.position());
    assertThat(Codec.LZ4_LEGACY.unpack(hadoops, PLAIN.length)).isEqualTo(PLAIN);
    assertThat(Codec.LZ4_LEGACY.unpack(block(0, PLAIN.length), PLAIN.length)).isEqualTo(PLAIN);
  }
}
