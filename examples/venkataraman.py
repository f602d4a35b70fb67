"""Venkataraman's thesis: W(q) for 2 x 2 x n (Table 6.3), the counts (7.5), and the guidelines."""

from umbral import count_extensions, generating_function, inequalities

for n, f in generating_function("2x2xn", range(1, 5), method="umbral").items():
    print(n, f.numerator)
for n, count in count_extensions("2x2xn", range(12, 31)).items():
    print(n, count)

lecture_hall = " <= ".join(f"a{i}/{i}" for i in range(1, 9))
print(inequalities(lecture_hall).factor())
