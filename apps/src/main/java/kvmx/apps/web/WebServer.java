package kvmx.apps.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import kvmx.apps.Resources;
import kvmx.apps.board.Network;
import kvmx.control.receiver.Unit;
import kvmx.control.settings.Command;
import kvmx.control.settings.Setting;
import kvmx.control.status.internal.Reading;
import kvmx.control.text.Document;
import kvmx.control.text.Refusal;
import kvmx.control.text.Words;

/** Serves the page and its API. docs/dashboards.md lists the routes. */
public final class WebServer implements AutoCloseable {
  private static final Pattern FILE = Pattern.compile("/[a-z-]+\\.(html|css|js|svg)");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");
  private static final int RESULT_SECONDS = 10;

  /**
   * A JSON route, by method and path, such as {@code POST /api/set}. It may throw a {@link
   * Refusal}.
   */
  public interface Route {
    Document answer(byte[] body);
  }

  private final Feed feed;
  private final Unit unit;
  private final Gate gate;
  private final boolean readOnly;
  private final Map<String, Route> routes;
  private final Workers workers = new Workers();
  private final HttpServer server;

  /** Starts listening, or says why it cannot. */
  public WebServer(
      Network.Web config, Gate gate, Feed feed, boolean readOnly, Map<String, Route> moreRoutes)
      throws IOException {
    this.feed = feed;
    this.gate = gate;
    this.readOnly = readOnly;
    unit = feed.unit();
    routes = new HashMap<>(moreRoutes);
    routes.put("GET /api/status", body -> unit.status());
    routes.put(
        "GET /api/settings",
        body ->
            Document.builder()
                .put("read_only", readOnly)
                .put("demo", moreRoutes.containsKey("GET /api/demo"))
                .put("settings", unit.settings().stream().map(Setting::describe).toList())
                .put("readings", Reading.ALL.stream().map(Reading::describe).toList())
                .build());
    routes.put("POST /api/set", this::set);
    // The JDK's server takes its limits only from system properties.
    Map.of(
            "sun.net.httpserver.nodelay",
            "true",
            "jdk.httpserver.maxConnections",
            "256",
            "sun.net.httpserver.maxReqTime",
            "5",
            "sun.net.httpserver.timerMillis",
            "2500",
            "sun.net.httpserver.maxIdleConnections",
            "32",
            "sun.net.httpserver.maxReqHeaderSize",
            "16384")
        .forEach(System::setProperty);
    try {
      server =
          HttpServer.create(
              new InetSocketAddress(InetAddress.getByName(config.listen()), config.port()), 0);
    } catch (IOException e) {
      throw new IOException(
          "the web page cannot listen on "
              + config.listen()
              + " port "
              + config.port()
              + " ("
              + e.getMessage()
              + ")",
          e);
    }
    server.setExecutor(workers);
    server.createContext("/", this::handle);
    server.start();
  }

  public int port() {
    return server.getAddress().getPort();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Headers headers = exchange.getResponseHeaders();
      headers.set(
          "Content-Security-Policy",
          "default-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'none'");
      headers.set("X-Content-Type-Options", "nosniff");
      headers.set("Cache-Control", "no-store");
      route(exchange);
    } catch (InterruptedException displaced) {
      // Only an exception makes the server forget the connection.
      throw new IOException(displaced);
    }
  }

  private void route(HttpExchange exchange) throws IOException, InterruptedException {
    String path = String.valueOf(exchange.getRequestURI().getPath());
    boolean head = exchange.getRequestMethod().equals("HEAD") && !path.equals("/api/events");
    String request = (head ? "GET" : exchange.getRequestMethod()) + " " + path;
    String foreign = gate.foreignness(exchange);
    Matcher file = FILE.matcher(path.equals("/") ? "/index.html" : path);
    Optional<byte[]> page =
        request.startsWith("GET ") && file.matches()
            ? Resources.read("/kvmx/apps/web" + file.group())
            : Optional.empty();
    Route route = routes.get(request);
    if (foreign != null) {
      refuse(exchange, 403, foreign);
    } else if (page.isPresent()) {
      send(exchange, 200, TYPES.getOrDefault(file.group(1), "text/plain"), page.get());
    } else if (!gate.hasToken(exchange)) {
      exchange.getResponseHeaders().set("WWW-Authenticate", "Bearer");
      refuse(exchange, 401, "this unit needs its token: send it as Authorization: Bearer TOKEN");
    } else if (request.equals("GET /metrics")) {
      send(
          exchange,
          200,
          "text/plain; version=0.0.4",
          Metrics.of(unit.status(), unit.settings()).getBytes(UTF_8));
    } else if (request.equals("GET /api/events")) {
      workers.becomeStream();
      exchange.getResponseHeaders().set("Content-Type", "text/event-stream");
      exchange.sendResponseHeaders(200, 0);
      feed.streamTo(exchange.getResponseBody());
    } else if (route == null) {
      refuse(
          exchange,
          404,
          "there is no "
              + Words.quote(request)
              + ": use one of GET /metrics, GET /api/events, "
              + String.join(", ", new TreeSet<>(routes.keySet())));
    } else {
      answer(exchange, route);
    }
  }

  private static void answer(HttpExchange exchange, Route route) throws IOException {
    byte[] body = exchange.getRequestBody().readNBytes(Command.MAX_BYTES + 1);
    if (body.length > Command.MAX_BYTES) {
      refuse(exchange, 413, "the request is over 16 KiB: send only the settings to change");
      return;
    }
    try {
      Document answer = route.answer(body);
      send(
          exchange,
          Objects.equals(answer.get("ok"), false) ? 400 : 200,
          "application/json",
          answer.toBytes());
    } catch (Refusal refusal) {
      refuse(exchange, 400, String.valueOf(refusal.getMessage()));
    }
  }

  private Document set(byte[] body) {
    Command command = Command.fromJson(body);
    if (readOnly) {
      return command.refusedAsReadOnly();
    }
    CompletableFuture<Document> result = new CompletableFuture<>();
    unit.submit(command, result::complete);
    try {
      return result.get(RESULT_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      return command.refused(
          "the unit has not answered in "
              + RESULT_SECONDS
              + " s: see its status for whether this was applied");
    } catch (InterruptedException displaced) {
      Thread.currentThread().interrupt();
      return command.refused(
          "the unit has too many requests: see its status for whether this was applied");
    }
  }

  private static void refuse(HttpExchange exchange, int code, String error) throws IOException {
    send(
        exchange,
        code,
        "application/json",
        Document.builder().put("ok", false).put("error", error).build().toBytes());
  }

  private static void send(HttpExchange exchange, int code, String type, byte[] body)
      throws IOException {
    boolean head = exchange.getRequestMethod().equals("HEAD");
    exchange.getResponseHeaders().set("Content-Type", type + "; charset=utf-8");
    exchange.sendResponseHeaders(code, head ? -1 : body.length);
    if (!head) {
      exchange.getResponseBody().write(body);
    }
  }

  @Override
  public void close() {
    workers.stop();
    server.stop(0);
  }
}
