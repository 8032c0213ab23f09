package kvmx.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CableTest {
  @ParameterizedTest
  @CsvSource({"1, 2.0", "10, 6.5", "25, 10.4", "100, 22.0"})
  void theLossLimitIsTheStandards(double megahertz, double dbPer100Metres) {
    assertThat(100 * Cable.limitDbPerMetre(megahertz * 1e6))
        .isCloseTo(dbPer100Metres, within(0.06));
  }

  @ParameterizedTest
  @CsvSource({"CAT5E, 17.1", "CAT6, 13.6", "PATCH, 27", "CCA, 26"})
  void theLoopResistanceFollowsFromTheGauge(Cable.Make make, double ohmsPer100Metres) {
    Cable cable = make.cut(100, new Random(1));
    assertThat(cable.loopOhms()).isCloseTo(ohmsPer100Metres, within(0.04 * ohmsPer100Metres));
    assertThat(cable.transfer(0, 0)).isCloseTo(200 / (200 + ohmsPer100Metres), within(0.01));
  }
}
