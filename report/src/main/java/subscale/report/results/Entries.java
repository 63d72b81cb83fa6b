package subscale.report.results;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import subscale.io.hdf5.StorageException;

/** An object of a summary. An entry that is missing, null or of another type reads as NaN or as empty. */
public record Entries(JsonObject object) {
    public static final Entries NONE = new Entries(new JsonObject());

    static Entries parse(Path file, String text) {
        try {
            return new Entries(JsonParser.parseString(text).getAsJsonObject());
        } catch (JsonParseException | IllegalStateException e) {
            throw StorageException.reading(file, "it is not a JSON object");
        }
    }

    public List<String> keys() {
        return List.copyOf(object.keySet());
    }

    public Entries under(String key) {
        return object.get(key) instanceof JsonObject inner ? new Entries(inner) : NONE;
    }

    public String text(String key) {
        return object.get(key) instanceof JsonPrimitive entry ? entry.getAsString() : "";
    }

    public double number(String key) {
        return object.get(key) instanceof JsonPrimitive entry && entry.isNumber() ? entry.getAsDouble() : Double.NaN;
    }

    /** The entries that are numbers, in their order. */
    public Map<String, Double> numbers() {
        Map<String, Double> numbers = new LinkedHashMap<>();
        keys().forEach(key -> numbers.put(key, number(key)));
        numbers.values().removeIf(number -> number.isNaN());
        return numbers;
    }

    public List<String> texts(String key) {
        return items(key)
                .filter(JsonElement::isJsonPrimitive)
                .map(JsonElement::getAsString)
                .toList();
    }

    public double[] list(String key) {
        return items(key)
                .mapToDouble(item ->
                        item instanceof JsonPrimitive entry && entry.isNumber() ? entry.getAsDouble() : Double.NaN)
                .toArray();
    }

    private Stream<JsonElement> items(String key) {
        return object.get(key) instanceof JsonArray array ? array.asList().stream() : Stream.empty();
    }
}
