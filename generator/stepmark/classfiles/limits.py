"""How large a class file may be. Each limit is well above what a course of 20,000 students needs."""

FILE_BYTES = 256 * 2**20
UNPACKED_BYTES = 512 * 2**20
ROWS = 5_000_000
COLUMNS = 16_384
WORKBOOK_CELLS = 20_000_000
STUDENTS = 200_000
IDENTITY_LENGTH = 1_000
ANSWER_LENGTH = 10_000
HEADER_ROWS = 50
