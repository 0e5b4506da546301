package roadcast.training.internal.devices;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import roadcast.models.internal.neural.kernels.cuda.driver.DeviceQueries;

/**
 * The driver's own library, through JNA. Unlike {@code nvidia-smi}, it gives compute capabilities
 * on drivers before 510, and reads {@code CUDA_VISIBLE_DEVICES} exactly as a worker will.
 */
final class NativeDriver implements DriverApi {
  /** JNA closes a library that nothing refers to, and a driver that has started must stay. */
  private static final Map<Path, DeviceQueries> OPEN = new ConcurrentHashMap<>();

  private final DeviceQueries driver;

  NativeDriver(Path file) {
    driver =
        OPEN.computeIfAbsent(
            file.toAbsolutePath(),
            path -> Native.loadLibrary(path.toString(), DeviceQueries.class));
  }

  @Override
  public int cudaVersion() {
    return ask("cuDriverGetVersion", driver::cuDriverGetVersion);
  }

  @Override
  public List<Card> cards() {
    int status = driver.cuInit(0);
    if (status == DeviceQueries.CUDA_ERROR_NO_DEVICE) {
      return List.of();
    }
    check("cuInit", status);
    int count = ask("cuDeviceGetCount", driver::cuDeviceGetCount);
    return IntStream.range(0, count).mapToObj(this::card).toList();
  }

  private Card card(int ordinal) {
    int device = ask("cuDeviceGet", out -> driver.cuDeviceGet(out, ordinal));
    byte[] name = new byte[256];
    check("cuDeviceGetName", driver.cuDeviceGetName(name, name.length, device));
    byte[] uuid = new byte[16];
    check(
        "cuDeviceGetUuid",
        cudaVersion() >= DriverProbe.MIG_UUIDS
            ? driver.cuDeviceGetUuid_v2(uuid, device)
            : driver.cuDeviceGetUuid(uuid, device));
    long[] memory = new long[1];
    check("cuDeviceTotalMem", driver.cuDeviceTotalMem_v2(memory, device));
    IntUnaryOperator attribute =
        key -> ask("cuDeviceGetAttribute", out -> driver.cuDeviceGetAttribute(out, key, device));
    return new Card(
        new String(name, StandardCharsets.UTF_8).split("\0", 2)[0],
        new UUID(ByteBuffer.wrap(uuid).getLong(0), ByteBuffer.wrap(uuid).getLong(8)),
        ((long) attribute.applyAsInt(DeviceQueries.CU_DEVICE_ATTRIBUTE_PCI_DOMAIN_ID) << 16)
            | (attribute.applyAsInt(DeviceQueries.CU_DEVICE_ATTRIBUTE_PCI_BUS_ID) << 8)
            | attribute.applyAsInt(DeviceQueries.CU_DEVICE_ATTRIBUTE_PCI_DEVICE_ID),
        attribute.applyAsInt(DeviceQueries.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR),
        attribute.applyAsInt(DeviceQueries.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR),
        memory[0],
        attribute.applyAsInt(DeviceQueries.CU_DEVICE_ATTRIBUTE_COMPUTE_MODE)
            == DeviceQueries.CU_COMPUTEMODE_EXCLUSIVE_PROCESS);
  }

  /** The number that a function leaves in its first argument. */
  private int ask(String function, ToIntFunction<int[]> call) {
    int[] value = new int[1];
    check(function, call.applyAsInt(value));
    return value[0];
  }

  private void check(String function, int status) {
    if (status != 0) {
      long[] text = new long[1];
      boolean known = driver.cuGetErrorString(status, text) == 0;
      throw new Failure(
          function
              + " gave error "
              + status
              + (known ? ", " + new Pointer(text[0]).getString(0) : ""));
    }
  }
}
