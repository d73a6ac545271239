<?php
// PHP's own classes, as far as Drupal's extend or return them. Only names and signatures.

interface Stringable { function __toString(): string; }
interface Countable { function count(): int; }
interface JsonSerializable { function jsonSerialize(): mixed; }
interface Traversable {}
interface IteratorAggregate extends Traversable { function getIterator(): Traversable; }
interface Iterator extends Traversable {
  function current(): mixed; function key(): mixed; function next(): void; function rewind(): void;
  function valid(): bool;
}
interface ArrayAccess {
  function offsetExists(mixed $offset): bool; function offsetGet(mixed $offset): mixed;
  function offsetSet(mixed $offset, mixed $value): void; function offsetUnset(mixed $offset): void;
}
interface UnitEnum { public string $name; /** @return static[] */ static function cases(): array; }
interface BackedEnum extends UnitEnum {
  public int|string $value;
  static function from(int|string $value): static; static function tryFrom(int|string $value): ?static;
}
class stdClass {}
class ArrayIterator implements Iterator, ArrayAccess, Countable {
  function __construct(array|object $array = [], int $flags = 0); function getArrayCopy(): array;
}
class ArrayObject implements IteratorAggregate, ArrayAccess, Countable {
  function __construct(array|object $array = [], int $flags = 0); function getArrayCopy(): array;
  function append(mixed $value): void; function exchangeArray(object|array $array): array;
}

interface Throwable extends Stringable {
  function getMessage(): string; function getCode(); function getFile(): string; function getLine(): int;
  function getTrace(): array; function getTraceAsString(): string; function getPrevious(): ?Throwable;
}
class Exception implements Throwable {
  function __construct(string $message = '', int $code = 0, ?Throwable $previous = NULL);
}
class Error implements Throwable {
  function __construct(string $message = '', int $code = 0, ?Throwable $previous = NULL);
}
class TypeError extends Error {}
class ValueError extends Error {}
class AssertionError extends Error {}
class JsonException extends Exception {}
class ReflectionException extends Exception {}
class LogicException extends Exception {}
class BadFunctionCallException extends LogicException {}
class BadMethodCallException extends BadFunctionCallException {}
class DomainException extends LogicException {}
class InvalidArgumentException extends LogicException {}
class LengthException extends LogicException {}
class OutOfRangeException extends LogicException {}
class RuntimeException extends Exception {}
class OutOfBoundsException extends RuntimeException {}
class OverflowException extends RuntimeException {}
class RangeException extends RuntimeException {}
class UnderflowException extends RuntimeException {}
class UnexpectedValueException extends RuntimeException {}
class PDOException extends RuntimeException { public ?array $errorInfo; }

interface DateTimeInterface {
  function format(string $format): string; function getTimestamp(): int; function getOffset(): int;
  function getTimezone(): DateTimeZone|false;
  function diff(DateTimeInterface $targetObject, bool $absolute = FALSE): DateInterval;
}
class DateTime implements DateTimeInterface {
  function __construct(string $datetime = 'now', ?DateTimeZone $timezone = NULL);
  static function createFromFormat(string $format, string $datetime, ?DateTimeZone $timezone = NULL): DateTime|false;
  function modify(string $modifier): DateTime; function setTimestamp(int $timestamp): DateTime;
  function add(DateInterval $interval): DateTime; function sub(DateInterval $interval): DateTime;
  function setTimezone(DateTimeZone $timezone): DateTime; function setDate(int $year, int $month, int $day): DateTime;
  function setTime(int $hour, int $minute, int $second = 0, int $microsecond = 0): DateTime;
}
class DateTimeImmutable implements DateTimeInterface {
  function __construct(string $datetime = 'now', ?DateTimeZone $timezone = NULL);
  static function createFromFormat(string $format, string $datetime, ?DateTimeZone $timezone = NULL): static|false;
  function modify(string $modifier): static; function setTimestamp(int $timestamp): static;
  function add(DateInterval $interval): static; function sub(DateInterval $interval): static;
  function setTimezone(DateTimeZone $timezone): static; function setDate(int $year, int $month, int $day): static;
  function setTime(int $hour, int $minute, int $second = 0, int $microsecond = 0): static;
}
class DateTimeZone {
  function __construct(string $timezone); function getName(): string;
  function getOffset(DateTimeInterface $datetime): int;
}
class DateInterval {
  public int $y, $m, $d, $h, $i, $s, $invert; public int|false $days;
  function __construct(string $duration); function format(string $format): string;
}

class SplFileInfo implements Stringable {
  function __construct(string $filename);
  function getFilename(): string; function getBasename(string $suffix = ''): string; function getExtension(): string;
  function getPath(): string; function getPathname(): string; function getRealPath(): string|false;
  function getSize(): int|false; function getMTime(): int|false; function getCTime(): int|false;
  function isDir(): bool; function isFile(): bool; function isLink(): bool; function isReadable(): bool;
  function isWritable(): bool;
}
