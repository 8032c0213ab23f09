package kvmx.apps.system;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The published schema, made strict, so that a field that it does not describe is an error too. */
public final class StatusSchema {
  private static final Schema STRICT =
      parse(
          read(Path.of("../docs/status.schema.json"))
              .replace("\"properties\":", "\"additionalProperties\": false, \"properties\":"));

  private StatusSchema() {}

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Schema parse(String schema) {
    return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12).getSchema(schema);
  }

  public static List<String> errors(Object status) {
    return errors(STRICT, status);
  }

  /** By another schema, taken as it is. */
  public static List<String> errors(Path schema, Object status) {
    return errors(parse(read(schema)), status);
  }

  private static List<String> errors(Schema schema, Object status) {
    return schema.validate(status.toString(), InputFormat.JSON).stream()
        .map(Object::toString)
        .toList();
  }
}
