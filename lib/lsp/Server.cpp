// One thread handles messages in the order of their arrival. Before each, it reads whatever else
// has come, so that a request can be cancelled while it waits, and a burst of edits is checked
// once.
#include "lib/lsp/Server.h"

#include "lib/lsp/Channel.h"
#include "lib/lsp/Features.h"

#include <algorithm>
#include <csignal>
#include <deque>
#include <malloc.h>

namespace stacc::lsp {
namespace {

struct Feature {
  std::string_view method;
  Reply (*answer)(const Query &);
  bool needsPosition;
};

constexpr Feature features[] = {
    {"textDocument/hover", hover, true},
    {"textDocument/inlayHint", inlayHint, false},
    {"textDocument/definition", definition, true},
    {"textDocument/references", references, true},
    {"textDocument/documentHighlight", documentHighlight, true},
    {"textDocument/prepareRename", prepareRename, true},
    {"textDocument/rename", rename, true},
    {"textDocument/documentSymbol", documentSymbol, false},
    {"textDocument/completion", completion, true},
    {"textDocument/codeAction", codeAction, false},
    {"textDocument/formatting", formatting, false},
};

json::Object capabilities() {
  constexpr int incremental = 2;
  return json::Object{
      {"positionEncoding", "utf-16"},
      {"textDocumentSync",
       json::Object{{"openClose", true}, {"change", incremental}, {"save", true}}},
      {"hoverProvider", true},
      {"inlayHintProvider", true},
      {"definitionProvider", true},
      {"referencesProvider", true},
      {"documentHighlightProvider", true},
      {"renameProvider", json::Object{{"prepareProvider", true}}},
      {"documentSymbolProvider", true},
      {"workspaceSymbolProvider", true},
      {"completionProvider", json::Object{}},
      {"codeActionProvider", true},
      {"documentFormattingProvider", true},
      {"workspace",
       json::Object{
           {"workspaceFolders", json::Object{{"supported", true}, {"changeNotifications", true}}}}},
  };
}

std::string textOf(const json::Value &value) { return value.getAsString().value_or("").str(); }
std::string methodOf(const Incoming &message) { return textOf(member(message.result, {"method"})); }

class Server {
public:
  explicit Server(std::string_view version) : version(version) {}

  int run() {
    while (!channel.isBroken()) {
      receive(waiting.empty());
      if (waiting.empty())
        break;
      const Incoming message = std::move(waiting.front());
      waiting.pop_front();
      if (methodOf(message) == "exit")
        break;
      handle(message);
    }
    return stage == Stage::ShutDown ? 0 : 1;
  }

private:
  enum class Stage : uint8_t { New, Running, ShutDown };

  void receive(bool wait) {
    for (Incoming &message : channel.receive(wait)) {
      if (methodOf(message) == "$/cancelRequest" && member(message.result, {"id"}) == nullptr)
        cancel(member(message.result, {"params", "id"}));
      else
        waiting.push_back(std::move(message));
    }
  }

  void cancel(const json::Value &id) {
    for (Incoming &message : waiting)
      if (id != nullptr && member(message.result, {"id"}) == id &&
          methodOf(message).find('/') != std::string::npos)
        message.failure = Failure{ErrorCode::RequestCancelled, "cancelled"};
  }

  void handle(const Incoming &message) {
    const json::Object *object = message.result.getAsObject();
    const json::Value &id = member(message.result, {"id"});
    const json::Value &method = member(message.result, {"method"});
    const json::Value &params = member(message.result, {"params"});
    const bool hasId = id.getAsNumber() || id.getAsString();
    if (message.failure)
      return channel.respond(id, *message.failure);
    // The answer to a request of the server's own tells it nothing.
    if (object && !object->get("method") && (object->get("result") || object->get("error")))
      return;
    if (!method.getAsString() || (object->get("id") && !hasId))
      return channel.respond(hasId ? id : nullptr, Failure{ErrorCode::InvalidRequest,
                                                           "expected a request or a notification"});
    if (hasId)
      channel.respond(id, answer(textOf(method), params));
    else if (stage == Stage::Running)
      notice(textOf(method), params);
  }

  Reply answer(std::string_view method, const json::Value &params) {
    if (stage == Stage::ShutDown)
      return Failure{ErrorCode::InvalidRequest, "the server has shut down"};
    if (method == "initialize")
      return initialize(params);
    if (stage == Stage::New)
      return Failure{ErrorCode::ServerNotInitialized, "`initialize` must come first"};
    if (method == "shutdown") {
      stage = Stage::ShutDown;
      return nullptr;
    }
    if (method == "workspace/symbol")
      return workspaceSymbol(workspace, params);
    const Feature *feature = std::ranges::find(features, method, &Feature::method);
    if (feature == std::end(features))
      return Failure{ErrorCode::MethodNotFound, "unknown method " + quote(method)};
    return ask(*feature, params);
  }

  Reply initialize(const json::Value &params) {
    if (stage != Stage::New)
      return Failure{ErrorCode::InvalidRequest, "the server is initialized already"};
    stage = Stage::Running;
    client = readClient(member(params, {"capabilities"}));
    for (const json::Value &folder : itemsOf(member(params, {"workspaceFolders"})))
      addFolder(member(folder, {"uri"}));
    if (workspace.folders.empty())
      addFolder(member(params, {"rootUri"}));

    json::Object offered = capabilities();
    // The protocol allows these options only to an editor that asks for them.
    if (member(params, {"capabilities", "textDocument", "rename", "prepareSupport"}) != true)
      offered["renameProvider"] = true;
    return json::Object{
        {"capabilities", std::move(offered)},
        {"serverInfo", json::Object{{"name", "stacc"}, {"version", jsonText(version)}}}};
  }

  void addFolder(const json::Value &uri) {
    if (const std::optional<std::string> path = pathOfUri(textOf(uri)))
      workspace.folders.insert(identityOfPath(*path));
  }

  Reply ask(const Feature &feature, const json::Value &params) {
    const json::Value &uri = member(params, {"textDocument", "uri"});
    const std::optional<Position> position = readPosition(member(params, {"position"}));
    if (!uri.getAsString() || (feature.needsPosition && !position))
      return Failure{ErrorCode::InvalidParams, feature.needsPosition
                                                   ? "expected a document and a position"
                                                   : "expected a document"};
    const std::shared_ptr<Analysis> analysis = workspace.analysisOf(identityOfUri(textOf(uri)));
    if (!analysis->hasTree())
      return nullptr;
    const auto offset = static_cast<uint32_t>(position ? analysis->lines().offsetOf(*position) : 0);
    return feature.answer({workspace, client, params, *analysis, offset});
  }

  void notice(std::string_view method, const json::Value &params) {
    const json::Value &document = member(params, {"textDocument"});
    const std::string uri = textOf(member(document, {"uri"}));
    const int64_t documentVersion = member(document, {"version"}).getAsInteger().value_or(0);
    if (method == "textDocument/didOpen" && !uri.empty()) {
      workspace.documents.open(uri, textOf(member(document, {"text"})), documentVersion);
    } else if (method == "textDocument/didChange") {
      if (!workspace.documents.change(uri, member(params, {"contentChanges"}), documentVersion))
        warn("ignored a change that is malformed, or is to a document that is not open");
      receive(false);
      if (!waiting.empty() && methodOf(waiting.front()) == method &&
          member(waiting.front().result, {"id"}) == nullptr)
        return;
    } else if (method == "textDocument/didClose" && published.erase(identityOfUri(uri)) > 0) {
      workspace.close(uri);
      publish(json::Object{{"uri", uri}, {"diagnostics", json::Array()}});
    } else if (method == "workspace/didChangeWorkspaceFolders") {
      for (const json::Value &folder : itemsOf(member(params, {"event", "removed"})))
        workspace.folders.erase(identityOfUri(textOf(member(folder, {"uri"}))));
      for (const json::Value &folder : itemsOf(member(params, {"event", "added"})))
        addFolder(member(folder, {"uri"}));
    }
    // Any other notice, such as of a saved file, is also a reason to look at the disk again.
    publishProblems(identityOfUri(uri));
  }

  /// For each document whose analysis is new: first the one that is being edited.
  void publishProblems(const std::string &edited) {
    if (workspace.documents.find(edited))
      publishIfNew(edited);
    bool othersChanged = false;
    for (const auto &[identity, document] : workspace.documents.all())
      othersChanged |= identity != edited && publishIfNew(identity);
    if (othersChanged && client.hintRefresh)
      channel.send(json::Object{{"id", ++requestsSent}, {"method", "workspace/inlayHint/refresh"}});
  }

  bool publishIfNew(const std::string &identity) {
    const std::shared_ptr<Analysis> analysis = workspace.analysisOf(identity);
    if (std::exchange(published[identity], analysis).lock() == analysis)
      return false;
    const Document &document = *workspace.documents.find(identity);
    publish(json::Object{{"uri", document.uri},
                         {"version", document.version},
                         {"diagnostics", problemsOf(*analysis, client)}});
    return true;
  }

  void publish(json::Object params) {
    notify("textDocument/publishDiagnostics", std::move(params));
  }

  void warn(const char *message) {
    constexpr int warning = 2;
    notify("window/logMessage", json::Object{{"type", warning}, {"message", message}});
  }

  void notify(const char *method, json::Object params) {
    channel.send(json::Object{{"method", method}, {"params", std::move(params)}});
  }

  std::string_view version;
  Channel channel;
  std::deque<Incoming> waiting;
  Stage stage = Stage::New;
  Client client;
  Workspace workspace;
  /// For each open document, the analysis whose problems the editor has.
  std::map<std::string, std::weak_ptr<Analysis>> published;
  int64_t requestsSent = 0;
};

} // namespace

int serve(std::string_view version) {
  std::signal(SIGPIPE, SIG_IGN);
#ifdef __GLIBC__
  // Each edit frees an analysis and makes the next. Memory given back between would fault in again.
  constexpr int keptBytes = 32 << 20;
  mallopt(M_MMAP_THRESHOLD, keptBytes);
  mallopt(M_TRIM_THRESHOLD, keptBytes);
#endif
  return Server(version).run();
}

} // namespace stacc::lsp
