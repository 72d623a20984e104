#!/usr/bin/python3
"""Writes embeddings.csv to standard output. Needs NumPy.

The model is latent semantic analysis, fitted to these invented support tickets: TF-IDF weights of
the letter triples in their words, projected on the leading 32 singular vectors.
"""
import numpy as np

TICKETS = """I cannot reset my password
The invoice for March is missing
The app crashes when I upload a photo
My parcel has not arrived yet
I was charged twice for one order
How do I delete my account
Dark mode makes the menu unreadable
Cannot reset my password
The export to PDF cuts off the last page
Please change my delivery address
The discount code is not accepted at checkout
App crashed when uploading photos
Notifications arrive an hour late
Do you ship to Norway
The search finds nothing with accents
My parcel has still not arrived
The battery drains while the app is closed
I need a refund for a broken lamp
Two-factor codes never reach my phone
Charged twice for the same order
The calendar shows the wrong time zone
Can I add a second user to my plan
March invoice missing
Videos play without sound
The printer icon does nothing
How can I delete my account please
Sync stops on mobile data
Your newsletter comes three times a week
I cant reset my pasword
The size chart is wrong for shoes
PDF export cuts off the last page
Gift card balance shows zero
The map does not load in Firefox
Where can I download my data
Discount code not accepted at the checkout
The assembly guide lacks step four
Cancel my subscription at the end of the year
Video plays without any sound
Keyboard shortcuts clash with my screen reader
The warranty card was not in the box
My review was never published
Wrong time zone shown in the calendar
Bank transfer is not offered as payment
The chat window covers the send button
I forgot which email I signed up with
Please change the delivery address
Prices switch from euros to dollars
Is there a student rate""".splitlines()


def triples(text):
    padded = [f" {word} " for word in text.lower().split()]
    return [word[i:i + 3] for word in padded for i in range(len(word) - 2)]


terms = sorted({triple for text in TICKETS for triple in triples(text)})
counts = np.array([[found.count(term) for term in terms] for found in map(triples, TICKETS)])
weights = counts * np.log(len(TICKETS) / (counts > 0).sum(axis=0))
weights /= np.linalg.norm(weights, axis=1, keepdims=True)
left, values, _ = np.linalg.svd(weights, full_matrices=False)
print("id,text," + ",".join(f"x{axis}" for axis in range(1, 33)))
for number, (text, vector) in enumerate(zip(TICKETS, (left * values)[:, :32]), 1):
    print(f"t{number},{text}," + ",".join(f"{value:.3f}" for value in vector))
