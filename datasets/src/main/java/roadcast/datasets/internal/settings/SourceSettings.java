package roadcast.datasets.internal.settings;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code data} settings under which a dataset's source was read, and which hold for new files
 * from that source. A store and a run both record them. Each is named as its key is, and is null if
 * it was not set.
 *
 * @param missingWords those of {@code data.missing}, whose numbers the dataset itself lists
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record SourceSettings(
    @Nullable String key,
    @Nullable Boolean header,
    DataSettings.@Nullable DateOrder dates,
    DataSettings.@Nullable DecimalMark decimal,
    DataSettings.@Nullable Columns columns,
    @Nullable String timezone,
    @Nullable String sourceTimezone,
    @Nullable List<String> features,
    @Nullable String target,
    @Nullable List<String> targets,
    @Nullable List<String> counts,
    @Nullable Quantity quantity,
    @Nullable String unit,
    @Nullable List<String> missingWords,
    @Nullable Map<String, String> missingWhen,
    @Nullable List<Double> range) {
  public static final SourceSettings NONE = of(DataSettings.DEFAULTS);

  public static SourceSettings of(DataSettings data) {
    return new SourceSettings(
        data.key(),
        data.header(),
        data.dates(),
        data.decimal(),
        data.columns().equals(DataSettings.Columns.NONE) ? null : data.columns(),
        data.timezone() == null ? null : data.timezone().getId(),
        data.sourceTimezone() == null ? null : data.sourceTimezone().getId(),
        data.features(),
        data.target(),
        data.targets(),
        data.counts(),
        data.quantity(),
        data.unit(),
        data.missingWords().isEmpty() ? null : data.missingWords(),
        data.missingWhen(),
        data.range());
  }

  /**
   * These settings of a store, over those that it was imported under: together, they read the
   * store's source as the store is read.
   *
   * @param kept the features that are read from the store
   */
  public SourceSettings over(SourceSettings imported, List<String> kept) {
    List<String> summed = either(counts, imported.counts);
    return new SourceSettings(
        either(imported.key, key),
        either(imported.header, header),
        either(imported.dates, dates),
        either(imported.decimal, decimal),
        either(imported.columns, columns),
        either(timezone, imported.timezone),
        imported.isConverted()
            ? imported.sourceTimezone
            : either(sourceTimezone, imported.sourceTimezone),
        either(features, imported.features),
        either(imported.target, target),
        targets != null || features != null ? targets : imported.targets,
        summed == null
            ? null
            : summed.stream()
                .filter(name -> kept.stream().anyMatch(name::equalsIgnoreCase))
                .toList(),
        either(quantity, imported.quantity),
        either(unit, imported.unit),
        both(
            missingWords,
            imported.missingWords,
            (one, other) -> Stream.concat(one.stream(), other.stream()).distinct().toList()),
        both(missingWhen, imported.missingWhen, SourceSettings::union),
        both(range, imported.range, SourceSettings::overlap));
  }

  /** Whether times without a zone were put on the clock of {@code timezone}. */
  @JsonIgnore
  public boolean isConverted() {
    return timezone != null && sourceTimezone != null;
  }

  private static <T> @Nullable T either(@Nullable T first, @Nullable T second) {
    return first != null ? first : second;
  }

  private static <T> @Nullable T both(@Nullable T one, @Nullable T other, BinaryOperator<T> join) {
    return one == null || other == null ? either(one, other) : join.apply(one, other);
  }

  private static Map<String, String> union(Map<String, String> own, Map<String, String> imported) {
    Map<String, String> all = new TreeMap<>(imported);
    all.putAll(own);
    return all;
  }

  private static List<Double> overlap(List<Double> own, List<Double> imported) {
    double least = Math.max(own.get(0), imported.get(0));
    double greatest = Math.min(own.get(1), imported.get(1));
    return least < greatest ? List.of(least, greatest) : own;
  }
}
