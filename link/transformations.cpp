#include "link/transformations.h"

#include <absl/strings/numbers.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <fmt/core.h>
#include <libstemmer.h>
#include <re2/re2.h>

#include "core/shared_library.h"
#include "core/tasks.h"
#include "core/unicode.h"
#include "link/text.h"

namespace stoa::link {
namespace {

// Snowball long made no shared library, so each system has named its own.
constexpr SharedLibrary kStemmer{
    {"libstemmer.so.0d", "libstemmer.so.0", "libstemmer.so.2", "libstemmer.so.3"}, "stems"};

// Adds what a value becomes.
using Change = std::function<void(std::string_view, Column&)>;

Change to_text(const std::function<std::string(std::string_view)>& function) {
  return [function](std::string_view value, Column& out) { out.add(function(value)); };
}

Change keeping(bool (*is_kept)(char32_t)) {
  return to_text([is_kept](std::string_view value) {
    std::u32string characters = to_characters(value);
    std::erase_if(characters, std::not_fn(is_kept));
    return to_utf8(characters);
  });
}

std::string capitalised(std::string_view value, bool all_words) {
  std::string text;
  bool starts_word = true;
  for (size_t at = 0; at < value.size();) {
    const size_t start = at;
    const bool is_space = is_white(next_character(value, at));
    text += starts_word ? in_upper_case(value.substr(start, at - start))
                        : std::string(value.substr(start, at - start));
    starts_word = all_words && is_space;
  }
  return text;
}

// Porter's algorithm, on each word in lower case.
std::string stemmed(std::string_view value) {
  thread_local const std::unique_ptr<sb_stemmer, void (*)(sb_stemmer*)> stemmer(
      STOA_FROM(kStemmer, sb_stemmer_new)("porter", "UTF_8"), STOA_FROM(kStemmer, sb_stemmer_delete));
  const std::string lower = in_lower_case(value);
  std::string text;
  for (const std::string_view word : words_of(lower)) {
    const sb_symbol* stem = !stemmer ? nullptr
                                     : STOA_FROM(kStemmer, sb_stemmer_stem)(
                                           stemmer.get(), reinterpret_cast<const sb_symbol*>(word.data()),
                                           static_cast<int>(word.size()));
    if (stem == nullptr) throw std::bad_alloc();
    text.append(text.empty() ? "" : " ")
        .append(reinterpret_cast<const char*>(stem),
                static_cast<size_t>(STOA_FROM(kStemmer, sb_stemmer_length)(stemmer.get())));
  }
  return text;
}

class Functions {
 public:
  explicit Functions(const Input& input) : input_(input), unused_(input.parameters) {}

  [[noreturn]] void fail(std::string_view cause) const { throw Fault(input_.place + printable(cause)); }

  std::string parameter(const std::string& name, const char* usual = nullptr) {
    if (unused_.erase(name) == 0 && usual == nullptr)
      fail(fmt::format("{} needs the parameter {}", input_.function, name));
    return input_.parameters.contains(name) ? input_.parameters.at(name) : usual;
  }

  void refuse_other_parameters() const {
    if (!unused_.empty())
      fail(fmt::format("the parameter {} of {} is not supported", unused_.begin()->first, input_.function));
  }

  Change change() {
    const std::string& name = input_.function;
    if (name == "lowerCase") return to_text(in_lower_case);
    if (name == "upperCase") return to_text(in_upper_case);
    if (name == "stem") return to_text(stemmed);
    if (name == "merge") return [](std::string_view value, Column& out) { out.add(value); };
    if (name == "removeBlanks") return keeping([](char32_t c) { return !is_white(c); });
    if (name == "removeSpecialChars")
      return keeping([](char32_t c) { return is_letter(c) || is_digit(c) || c == '_'; });
    if (name == "removeSpecialCharsButBlanks")
      return keeping([](char32_t c) { return is_letter(c) || is_digit(c) || c == ' '; });
    if (name == "alphaReduce") return keeping(is_letter);
    if (name == "numReduce") return keeping(is_digit);
    if (name == "capitalize")
      return to_text([all = parameter("allWords", "false") == "true"](std::string_view value) {
        return capitalised(value, all);
      });
    if (name == "stripUriPrefix")
      return [](std::string_view value, Column& out) { out.add(value.substr(value.find_last_of("/#") + 1)); };
    if (name == "trim") return replacing(R"(^\s+|\s+$)", "");
    if (name == "replace")
      return replacing(RE2::QuoteMeta(parameter("search")),
                       absl::StrReplaceAll(parameter("replace", ""), {{"\\", "\\\\"}}));
    if (name == "regexReplace") {
      std::string with = parameter("replace", "");
      RE2::GlobalReplace(&with, R"(\$(\d))", R"(\\\1)");
      return replacing(parameter("regex"), with);
    }
    if (name == "part") return part();
    if (name != "tokenize") fail(fmt::format("the function {} is not supported", name));
    return [separator = compiled(parameter("regex", R"(\s)"))](std::string_view value, Column& out) {
      size_t start = 0;
      for (re2::StringPiece found;
           start < value.size() &&
           separator->Match({value.data(), value.size()}, start, value.size(), RE2::UNANCHORED, &found, 1) &&
           !found.empty();) {
        const auto end = static_cast<size_t>(found.data() - value.data());
        out.add(value.substr(start, end - start));
        start = end + found.size();
      }
      out.add(value.substr(start));
    };
  }

 private:
  // One of so many parts, from 0. The last has all that is left.
  Change part() {
    int index = 0;
    int parts = 0;
    const std::string separator = parameter("separator");
    if (!absl::SimpleAtoi(parameter("index"), &index) || !absl::SimpleAtoi(parameter("parts"), &parts) ||
        index < 0 || index >= parts)
      fail("index is a whole number below parts");
    return [=](std::string_view value, Column& out) {
      const std::vector<std::string> pieces =
          absl::StrSplit(std::string(value), absl::MaxSplits(separator, parts - 1));
      if (index < std::ssize(pieces)) out.add(pieces[static_cast<size_t>(index)]);
    };
  }

  std::shared_ptr<const RE2> compiled(const std::string& pattern) const {
    auto expression = std::make_shared<const RE2>(pattern, RE2::Quiet);
    if (!expression->ok()) fail("the regular expression is not supported: " + expression->error());
    return expression;
  }

  Change replacing(const std::string& pattern, const std::string& with) const {
    const std::shared_ptr<const RE2> expression = compiled(pattern);
    if (std::string error; !expression->CheckRewriteString(with, &error)) fail(error);
    return to_text([expression, with](std::string_view value) {
      std::string text(value);
      RE2::GlobalReplace(&text, *expression, with);
      return text;
    });
  }

  const Input& input_;
  Parameters unused_;
};

// Each combination of the columns' values. One that has none is passed over.
void concatenate(const std::vector<Column>& columns, Item entity, const std::string& glue, Column& out) {
  std::vector<std::string> starts{""};
  for (const Column& column : columns) {
    if (column.items_of(entity).empty()) continue;
    for (const std::string& start : std::exchange(starts, {})) {
      for (const Item item : column.items_of(entity))
        starts.push_back((start.empty() ? "" : start + glue).append(column[item]));
    }
  }
  for (const std::string& value : starts) out.add(value);
}

}  // namespace

Column transform(const Input& input, const std::vector<Column>& arguments) {
  constexpr size_t kEntitiesInTask = 16384;
  Functions functions(input);
  if (arguments.empty()) functions.fail("a transformation needs an input");
  const bool joins = input.function == "concat";
  const std::string glue = joins ? functions.parameter("glue", "") : "";
  const Change change = joins ? Change() : functions.change();
  functions.refuse_other_parameters();
  const size_t entities = arguments[0].entities();
  std::vector<Column> pieces((entities + kEntitiesInTask - 1) / kEntitiesInTask);
  for_each_task(pieces.size(), [&](size_t task) {
    for (auto entity = static_cast<Item>(task * kEntitiesInTask);
         entity < std::min(entities, (task + 1) * kEntitiesInTask); ++entity) {
      if (joins) concatenate(arguments, entity, glue, pieces[task]);
      for (const Column& column : std::span(arguments).first(joins ? 0 : arguments.size())) {
        for (const Item item : column.items_of(entity)) change(column[item], pieces[task]);
      }
      pieces[task].end_entity();
    }
  });
  Column result;
  for (const Column& piece : pieces) result.append(piece);
  return result;
}

}  // namespace stoa::link
