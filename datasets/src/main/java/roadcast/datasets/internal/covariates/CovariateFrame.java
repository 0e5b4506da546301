package roadcast.datasets.internal.covariates;

import java.util.List;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.settings.SourceSettings;

/**
 * What covariates take from the readings that they stand beside.
 *
 * @param allNodes with those that {@code data.nodes} or {@code data.exclude} left out
 * @param source how the readings' times were read
 */
public record CovariateFrame(List<String> nodes, List<String> allNodes, SourceSettings source) {
  public static CovariateFrame of(Dataset dataset) {
    return new CovariateFrame(dataset.readings().nodes(), dataset.allNodes(), dataset.source());
  }
}
